"""The guard owns the drives. It runs apart from the controller, so it outlasts a stall or a crash."""
