"""The equations that users hold. Each file has the methods of one topic, which delegate to the algorithms."""
