import xml.etree.ElementTree as ET

import gymnasium as gym
import numpy as np
import pytest
from exolimb import controllers
from exolimb.core import InputError
from exolimb.experiments.measures import tracking_rms_deg
from exolimb.experiments.protocols.bout import WORN, run_bout

BRACE = """<robot name="brace">
  <link name="post"/>
  <link name="lever">
    <inertial><origin xyz="0 0 -0.1"/><mass value="0.8"/>
      <inertia ixx="0.01" iyy="0.01" izz="0.001" ixy="0" ixz="0" iyz="0"/></inertial>
    <visual><geometry><box size="0.02 0.02 0.2"/></geometry></visual>
  </link>
  <link name="cuff_forearm"/>
  <joint name="elbow_flexion" type="revolute">
    <parent link="post"/><child link="lever"/><origin xyz="0 -0.05 -0.28" rpy="0 0 1.5707963"/><axis xyz="-1 0 0"/>
    <limit lower="-0.1" upper="2.2" effort="25" velocity="5"/>
  </joint>
  <joint name="strap" type="fixed">
    <parent link="lever"/><child link="cuff_forearm"/><origin xyz="0.05 0 -0.19"/>
  </joint>
</robot>"""


def test_a_users_elbow_brace_follows_the_wearer(tmp_path):
    (tmp_path / "brace.urdf").write_text(BRACE)
    with gym.make(WORN, urdf=tmp_path / "brace.urdf", duration_s=4, render_mode="rgb_array") as env:
        bout = run_bout(env, controllers.create("transparent"), 0)
        assert env.render().std() > 10
    assert (bout.device.joints, bout.device.cuffs, bout.device.limits.torque[0]) == (
        ("elbow_flexion",),
        ("forearm",),
        25,
    )
    assert np.degrees(bout.signals["q"].max()) == pytest.approx(90, abs=4)
    assert tracking_rms_deg(bout, slice(None), ["elbow_flexion"]) < 3


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("</robot>", "", "not valid XML"),
        ("elbow_flexion", "elbow", "Unknown moving joint 'elbow'"),
        ('"revolute"', '"prismatic"', "type of elbow_flexion"),
        ("cuff_forearm", "strap_end", "at least one of the links"),
        ('effort="25"', 'effort="lots"', "limit effort"),
        ("-0.05 -0.28", "-0.05 0.9", "origin must be the centre of the shoulder"),
        ('upper="2.2"', 'upper="1.0"', "the exoskeleton allows"),
        ('<child link="lever"/>', '<child link="ghost"/>', "one root link"),
        ('velocity="5"/>', 'velocity="5"/><dynamics friction="5"/>', "too little inertia"),
    ],
)
def test_a_faulty_urdf_is_explained(tmp_path, old, new, message):
    (tmp_path / "brace.urdf").write_text(BRACE.replace(old, new))
    with pytest.raises(InputError, match=message):
        gym.make(WORN, urdf=tmp_path / "brace.urdf")


def test_the_shipped_urdf_works_as_a_users_own(root):
    path = root / "urdf" / "exoskeleton.urdf"
    with gym.make(WORN, urdf=path, subject=4, task="drink", duration_s=4) as env:
        bout = run_bout(env, controllers.create("transparent"), 0)
    assert len(ET.parse(path).findall("joint[@type='revolute']")) == len(bout.device.joints) == 7
    assert tracking_rms_deg(bout, slice(None)) < 4
