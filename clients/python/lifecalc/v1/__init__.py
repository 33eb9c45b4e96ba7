"""The generated protobuf messages of the wire API."""
