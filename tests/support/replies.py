"""What tests read from any reply."""


def codes(reply):
    return [warning.code for warning in reply.warnings]
