"""One bout on any back end, and replaying its recording."""
