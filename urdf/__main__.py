"""`python -m exolimb.urdf FOLDER` writes the reference descriptions."""

import sys
from pathlib import Path

from .anthropometry import scale_body
from .arm import arm_urdf
from .exoskeleton import exoskeleton_urdf

if __name__ == "__main__":
    if len(sys.argv) != 2 or not Path(sys.argv[1]).is_dir():
        sys.exit("Usage: python -m exolimb.urdf EXISTING_FOLDER")
    Path(sys.argv[1], "exoskeleton.urdf").write_text(exoskeleton_urdf(scale_body()))
    Path(sys.argv[1], "arm.urdf").write_text(arm_urdf(scale_body()))
