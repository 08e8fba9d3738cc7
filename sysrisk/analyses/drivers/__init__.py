"""Whether a firm's own risk matters more to the system when the firm is central."""
