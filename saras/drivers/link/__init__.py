"""The link to a Blind bot: the wire format, both ends of it, and TCP."""
