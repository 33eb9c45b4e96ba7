"""Speed and accuracy beside a peer, in one run. Run each with `make benchmark NAME=<module>`."""
