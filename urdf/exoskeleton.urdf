<?xml version='1.0' encoding='utf-8'?>
<robot name="exoskeleton">
  <link name="mount">
    <inertial>
      <origin xyz="0 0 0" />
      <mass value="0" />
      <inertia ixx="0" ixy="0" ixz="0" iyy="0" iyz="0" izz="0" />
    </inertial>
    <visual>
      <origin xyz="-0.2 0 -0.27" rpy="0 0 0" />
      <geometry>
        <cylinder radius="0.018" length="0.66" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.175 -0.065 0.07" rpy="0 1.4281795 -1.2036225" />
      <geometry>
        <cylinder radius="0.018" length="0.14071247" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.075 -0.13 0.055" rpy="0 1.8925469 0" />
      <geometry>
        <cylinder radius="0.018" length="0.15811388" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.2 0 -0.6" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.018" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.2 0 0.06" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.018" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.15 -0.13 0.08" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.018" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 -0.13 0.03" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.018" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 -0.1275 0" rpy="0 1.5707963 -1.5707963" />
      <geometry>
        <cylinder radius="0.05" length="0.055" />
      </geometry>
      <material name="motor">
        <color rgba="0.96 0.55 0.12 1" />
      </material>
    </visual>
  </link>
  <link name="shoulder_flexion_link">
    <inertial>
      <origin xyz="-0.09 -0.04 0" />
      <mass value="1.6" />
      <inertia ixx="0.025" ixy="0" ixz="0" iyy="0.045" iyz="0" izz="0.028" />
    </inertial>
    <visual>
      <origin xyz="-0.04 -0.095 0" rpy="0 1.5707963 3.1415927" />
      <geometry>
        <cylinder radius="0.011" length="0.08" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.1025 -0.0675 0" rpy="0 1.5707963 2.2565258" />
      <geometry>
        <cylinder radius="0.011" length="0.071063352" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 -0.095 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.011" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.08 -0.095 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.011" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.125 -0.04 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.011" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.125 0 0" rpy="0 1.5707963 3.1415927" />
      <geometry>
        <cylinder radius="0.046" length="0.05" />
      </geometry>
      <material name="motor">
        <color rgba="0.96 0.55 0.12 1" />
      </material>
    </visual>
  </link>
  <joint name="shoulder_flexion" type="revolute">
    <parent link="mount" />
    <child link="shoulder_flexion_link" />
    <origin xyz="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-0.6981317" upper="2.6179939" effort="70" velocity="6" />
    <dynamics friction="0.6" damping="0.3" />
  </joint>
  <link name="shoulder_abduction_link">
    <inertial>
      <origin xyz="-0.05 0 -0.08" />
      <mass value="1.1" />
      <inertia ixx="0.044" ixy="0" ixz="0" iyy="0.025" iyz="0" izz="0.023" />
    </inertial>
    <visual>
      <origin xyz="-0.0875 0 -0.04" rpy="0 3.0791738 0" />
      <geometry>
        <cylinder radius="0.011" length="0.080156098" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.0725 0 -0.099157" rpy="0 2.5634599 0" />
      <geometry>
        <cylinder radius="0.011" length="0.045748908" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.09 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.011" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.085 0 -0.08" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.011" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.06 0 -0.118314" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.011" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 0 -0.118314" rpy="0 3.1415927 0" />
      <geometry>
        <cylinder radius="0.064" length="0.022536" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.075 -0.03 -0.118314" rpy="0 3.1415927 0" />
      <geometry>
        <cylinder radius="0.024" length="0.05634" />
      </geometry>
      <material name="motor">
        <color rgba="0.96 0.55 0.12 1" />
      </material>
    </visual>
  </link>
  <joint name="shoulder_abduction" type="revolute">
    <parent link="shoulder_flexion_link" />
    <child link="shoulder_abduction_link" />
    <origin xyz="0 0 0" />
    <axis xyz="-1 0 0" />
    <limit lower="-0.20943951" upper="2.0943951" effort="70" velocity="6" />
    <dynamics friction="0.6" damping="0.3" />
  </joint>
  <link name="shoulder_rotation_link">
    <inertial>
      <origin xyz="0 -0.05 -0.22536" />
      <mass value="1.2" />
      <inertia ixx="0.017" ixy="0" ixz="0" iyy="0.016" iyz="0" izz="0.022" />
    </inertial>
    <visual>
      <origin xyz="0 0 -0.17402" rpy="0 3.1415927 0" />
      <geometry>
        <cylinder radius="0.053" length="0.06" />
      </geometry>
      <material name="strap">
        <color rgba="0.16 0.17 0.2 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 -0.062 -0.2042325" rpy="0 3.1415927 0" />
      <geometry>
        <cylinder radius="0.011" length="0.154935" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 -0.062 -0.126765" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.011" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 -0.062 -0.2817" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.011" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 -0.078 -0.2817" rpy="0 1.5707963 -1.5707963" />
      <geometry>
        <cylinder radius="0.038" length="0.044" />
      </geometry>
      <material name="motor">
        <color rgba="0.96 0.55 0.12 1" />
      </material>
    </visual>
  </link>
  <joint name="shoulder_rotation" type="revolute">
    <parent link="shoulder_abduction_link" />
    <child link="shoulder_rotation_link" />
    <origin xyz="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-1.0471976" upper="1.2217305" effort="30" velocity="6" />
    <dynamics friction="0.4" damping="0.2" />
  </joint>
  <link name="elbow_flexion_link">
    <inertial>
      <origin xyz="0 -0.03 -0.08067" />
      <mass value="0.6" />
      <inertia ixx="0.0095" ixy="0" ixz="0" iyy="0.017" iyz="0" izz="0.0085" />
    </inertial>
    <visual>
      <origin xyz="0 -0.052 -0.056469" rpy="0 3.1415927 0" />
      <geometry>
        <cylinder radius="0.011" length="0.112938" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 -0.052 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.011" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 -0.052 -0.112938" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.011" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 0 -0.118316" rpy="0 3.1415927 0" />
      <geometry>
        <cylinder radius="0.053" length="0.021512" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.04 -0.05 -0.110249" rpy="0 3.1415927 0" />
      <geometry>
        <cylinder radius="0.019" length="0.059158" />
      </geometry>
      <material name="motor">
        <color rgba="0.96 0.55 0.12 1" />
      </material>
    </visual>
  </link>
  <joint name="elbow_flexion" type="revolute">
    <parent link="shoulder_rotation_link" />
    <child link="elbow_flexion_link" />
    <origin xyz="0 0 -0.2817" />
    <axis xyz="0 -1 0" />
    <limit lower="-0.10471976" upper="2.3561945" effort="40" velocity="8" />
    <dynamics friction="0.3" damping="0.15" />
  </joint>
  <link name="forearm_pronation_link">
    <inertial>
      <origin xyz="-0.02 0 -0.21512" />
      <mass value="0.4" />
      <inertia ixx="0.0032" ixy="0" ixz="0" iyy="0.0033" iyz="0" izz="0.0046" />
    </inertial>
    <visual>
      <origin xyz="0 0 -0.18823" rpy="0 3.1415927 0" />
      <geometry>
        <cylinder radius="0.038" length="0.05" />
      </geometry>
      <material name="strap">
        <color rgba="0.16 0.17 0.2 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.046 0 -0.196297" rpy="0 3.1415927 0" />
      <geometry>
        <cylinder radius="0.011" length="0.145206" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.046 0 -0.123694" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.011" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.046 0 -0.2689" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.011" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.059 0 -0.2689" rpy="0 1.5707963 3.1415927" />
      <geometry>
        <cylinder radius="0.022" length="0.03" />
      </geometry>
      <material name="motor">
        <color rgba="0.96 0.55 0.12 1" />
      </material>
    </visual>
  </link>
  <joint name="forearm_pronation" type="revolute">
    <parent link="elbow_flexion_link" />
    <child link="forearm_pronation_link" />
    <origin xyz="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-1.3962634" upper="1.3962634" effort="10" velocity="10" />
    <dynamics friction="0.06" damping="0.03" />
  </joint>
  <link name="wrist_flexion_link">
    <inertial>
      <origin xyz="0 -0.03 0" />
      <mass value="0.2" />
      <inertia ixx="0.0032" ixy="0" ixz="0" iyy="0.0017" iyz="0" izz="0.0018" />
    </inertial>
    <visual>
      <origin xyz="-0.0375 -0.025 0" rpy="0 1.5707963 -1.4056476" />
      <geometry>
        <cylinder radius="0.011" length="0.030413813" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.0175 -0.0425 0" rpy="0 1.5707963 -0.14189705" />
      <geometry>
        <cylinder radius="0.011" length="0.035355339" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.04 -0.01 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.011" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.035 -0.04 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.011" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 -0.045 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.011" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 -0.054 0" rpy="0 1.5707963 -1.5707963" />
      <geometry>
        <cylinder radius="0.021" length="0.028" />
      </geometry>
      <material name="motor">
        <color rgba="0.96 0.55 0.12 1" />
      </material>
    </visual>
  </link>
  <joint name="wrist_flexion" type="revolute">
    <parent link="forearm_pronation_link" />
    <child link="wrist_flexion_link" />
    <origin xyz="0 0 -0.2689" />
    <axis xyz="1 0 0" />
    <limit lower="-1.012291" upper="1.134464" effort="10" velocity="10" />
    <dynamics friction="0.05" damping="0.02" />
  </joint>
  <link name="wrist_deviation_link">
    <inertial>
      <origin xyz="0 -0.02 -0.052612" />
      <mass value="0.12" />
      <inertia ixx="0.0017" ixy="0" ixz="0" iyy="0.0032" iyz="0" izz="0.0016" />
    </inertial>
    <visual>
      <origin xyz="0 -0.012 -0.05716" rpy="0 0 0" />
      <geometry>
        <box size="0.08 0.036 0.03" />
      </geometry>
      <material name="strap">
        <color rgba="0.16 0.17 0.2 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 -0.035 -0.03758" rpy="0 3.114989 1.5707963" />
      <geometry>
        <cylinder radius="0.011" length="0.075186605" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 -0.036 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.011" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 -0.034 -0.07516" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.011" />
      </geometry>
      <material name="frame">
        <color rgba="0.76 0.78 0.82 1" />
      </material>
    </visual>
  </link>
  <joint name="wrist_deviation" type="revolute">
    <parent link="wrist_flexion_link" />
    <child link="wrist_deviation_link" />
    <origin xyz="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-0.55850536" upper="0.38397244" effort="10" velocity="10" />
    <dynamics friction="0.05" damping="0.02" />
  </joint>
  <link name="cuff_upper_arm">
    <inertial>
      <origin xyz="0 0 0" />
      <mass value="0" />
      <inertia ixx="0" ixy="0" ixz="0" iyy="0" iyz="0" izz="0" />
    </inertial>
  </link>
  <joint name="cuff_upper_arm_mount" type="fixed">
    <parent link="shoulder_rotation_link" />
    <child link="cuff_upper_arm" />
    <origin xyz="0 0 -0.16902" />
  </joint>
  <link name="cuff_forearm">
    <inertial>
      <origin xyz="0 0 0" />
      <mass value="0" />
      <inertia ixx="0" ixy="0" ixz="0" iyy="0" iyz="0" izz="0" />
    </inertial>
  </link>
  <joint name="cuff_forearm_mount" type="fixed">
    <parent link="forearm_pronation_link" />
    <child link="cuff_forearm" />
    <origin xyz="0 0 -0.18823" />
  </joint>
  <link name="cuff_hand">
    <inertial>
      <origin xyz="0 0 0" />
      <mass value="0" />
      <inertia ixx="0" ixy="0" ixz="0" iyy="0" iyz="0" izz="0" />
    </inertial>
  </link>
  <joint name="cuff_hand_mount" type="fixed">
    <parent link="wrist_deviation_link" />
    <child link="cuff_hand" />
    <origin xyz="0 0 -0.07516" />
  </joint>
  <link name="grip">
    <inertial>
      <origin xyz="0 0 0" />
      <mass value="0" />
      <inertia ixx="0" ixy="0" ixz="0" iyy="0" iyz="0" izz="0" />
    </inertial>
  </link>
  <joint name="grip_mount" type="fixed">
    <parent link="wrist_deviation_link" />
    <child link="grip" />
    <origin xyz="0 0 -0.07516" />
  </joint>
</robot>
