"""What the wearer means to do."""
