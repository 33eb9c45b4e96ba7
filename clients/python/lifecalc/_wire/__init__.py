"""Between protobuf messages and Python values, driven by the messages' descriptors."""
