"""How much assist helps, in the simulator and on a rig."""
