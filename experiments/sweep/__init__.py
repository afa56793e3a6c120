"""An experiment over subjects, controllers and parameters, as one table."""
