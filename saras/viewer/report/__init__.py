"""A run as a stream of messages, which the page shows and a recording keeps."""
