<?xml version='1.0' encoding='utf-8'?>
<robot name="arm">
  <link name="trunk">
    <inertial>
      <origin xyz="0 0 0" />
      <mass value="0" />
      <inertia ixx="0" ixy="0" ixz="0" iyy="0" iyz="0" izz="0" />
    </inertial>
  </link>
  <link name="shoulder_flexion_link">
    <inertial>
      <origin xyz="0 0 0" />
      <mass value="0.01" />
      <inertia ixx="0.004" ixy="0" ixz="0" iyy="0.004" iyz="0" izz="0.004" />
    </inertial>
  </link>
  <joint name="shoulder_flexion" type="revolute">
    <parent link="trunk" />
    <child link="shoulder_flexion_link" />
    <origin xyz="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-0.87266463" upper="2.9670597" effort="200" velocity="30" />
    <dynamics friction="0" damping="0" />
  </joint>
  <link name="shoulder_abduction_link">
    <inertial>
      <origin xyz="0 0 0" />
      <mass value="0.01" />
      <inertia ixx="0.002" ixy="0" ixz="0" iyy="0.002" iyz="0" izz="0.002" />
    </inertial>
  </link>
  <joint name="shoulder_abduction" type="revolute">
    <parent link="shoulder_flexion_link" />
    <child link="shoulder_abduction_link" />
    <origin xyz="0 0 0" />
    <axis xyz="-1 0 0" />
    <limit lower="-0.34906585" upper="2.6179939" effort="200" velocity="30" />
    <dynamics friction="0" damping="0" />
  </joint>
  <link name="shoulder_rotation_link">
    <inertial>
      <origin xyz="0 0 -0.1625409" />
      <mass value="1.9783" />
      <inertia ixx="0.014751332" ixy="0" ixz="0" iyy="0.013359793" iyz="0" izz="0.0059190429" />
    </inertial>
    <visual>
      <origin xyz="0 0 -0.0492975" rpy="0 3.1415927 0" />
      <geometry>
        <cylinder radius="0.052" length="0.098595" />
      </geometry>
      <material name="shirt">
        <color rgba="0.27 0.52 0.62 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 0 0" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.052" />
      </geometry>
      <material name="shirt">
        <color rgba="0.27 0.52 0.62 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 0 -0.098595" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.052" />
      </geometry>
      <material name="shirt">
        <color rgba="0.27 0.52 0.62 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 0 -0.1901475" rpy="0 3.1415927 0" />
      <geometry>
        <cylinder radius="0.04" length="0.183105" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 0 -0.098595" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.04" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 0 -0.2817" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.04" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
  </link>
  <joint name="shoulder_rotation" type="revolute">
    <parent link="shoulder_abduction_link" />
    <child link="shoulder_rotation_link" />
    <origin xyz="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-1.2217305" upper="1.3962634" effort="200" velocity="30" />
    <dynamics friction="0" damping="0" />
  </joint>
  <link name="elbow_flexion_link">
    <inertial>
      <origin xyz="0 0 0" />
      <mass value="0.01" />
      <inertia ixx="0.0005" ixy="0" ixz="0" iyy="0.0005" iyz="0" izz="0.0005" />
    </inertial>
  </link>
  <joint name="elbow_flexion" type="revolute">
    <parent link="shoulder_rotation_link" />
    <child link="elbow_flexion_link" />
    <origin xyz="0 0 -0.2817" />
    <axis xyz="0 -1 0" />
    <limit lower="-0.13962634" upper="2.5307274" effort="200" velocity="30" />
    <dynamics friction="0" damping="0" />
  </joint>
  <link name="forearm_pronation_link">
    <inertial>
      <origin xyz="0 0 -0.1228873" />
      <mass value="1.1826" />
      <inertia ixx="0.0070138483" ixy="0" ixz="0" iyy="0.0065049753" iyz="0" izz="0.0017519593" />
    </inertial>
    <visual>
      <origin xyz="0 0 -0.0655025" rpy="0 3.1415927 0" />
      <geometry>
        <cylinder radius="0.037" length="0.111005" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 0 -0.01" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.037" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 0 -0.121005" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.037" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 0 -0.1949525" rpy="0 3.1415927 0" />
      <geometry>
        <cylinder radius="0.028" length="0.147895" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 0 -0.121005" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.028" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0 0 -0.2689" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.028" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
  </link>
  <joint name="forearm_pronation" type="revolute">
    <parent link="elbow_flexion_link" />
    <child link="forearm_pronation_link" />
    <origin xyz="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-1.4835299" upper="1.4835299" effort="200" velocity="30" />
    <dynamics friction="0" damping="0" />
  </joint>
  <link name="wrist_flexion_link">
    <inertial>
      <origin xyz="0 0 0" />
      <mass value="0.01" />
      <inertia ixx="0.0003" ixy="0" ixz="0" iyy="0.0003" iyz="0" izz="0.0003" />
    </inertial>
  </link>
  <joint name="wrist_flexion" type="revolute">
    <parent link="forearm_pronation_link" />
    <child link="wrist_flexion_link" />
    <origin xyz="0 0 -0.2689" />
    <axis xyz="1 0 0" />
    <limit lower="-1.134464" upper="1.3089969" effort="200" velocity="30" />
    <dynamics friction="0" damping="0" />
  </joint>
  <link name="wrist_deviation_link">
    <inertial>
      <origin xyz="0 0 -0.0680198" />
      <mass value="0.4453" />
      <inertia ixx="0.001604041" ixy="0" ixz="0" iyy="0.0011682444" iyz="0" izz="0.00083228215" />
    </inertial>
    <visual>
      <origin xyz="0 -0.008 -0.0465992" rpy="0 0 0" />
      <geometry>
        <box size="0.074 0.028 0.086434" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0.0375 0.013 -0.043217" rpy="0 2.5135458 1.047518" />
      <geometry>
        <cylinder radius="0.011" length="0.051086498" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0.03 0 -0.022548" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.011" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0.045 0.026 -0.063886" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.011" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.027 0 -0.09866" rpy="0 2.1870933 1.5707963" />
      <geometry>
        <cylinder radius="0.009" length="0.029410882" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.027 0.022 -0.09516" rpy="0 0.69473828 1.5707963" />
      <geometry>
        <cylinder radius="0.009" length="0.031240999" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.027 -0.012 -0.09016" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.009" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.027 0.012 -0.10716" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.009" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.027 0.032 -0.08316" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.009" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.009 0 -0.09866" rpy="0 2.1870933 1.5707963" />
      <geometry>
        <cylinder radius="0.009" length="0.029410882" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.009 0.022 -0.09516" rpy="0 0.69473828 1.5707963" />
      <geometry>
        <cylinder radius="0.009" length="0.031240999" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.009 -0.012 -0.09016" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.009" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.009 0.012 -0.10716" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.009" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.009 0.032 -0.08316" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.009" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0.009 0 -0.09866" rpy="0 2.1870933 1.5707963" />
      <geometry>
        <cylinder radius="0.009" length="0.029410882" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0.009 0.022 -0.09516" rpy="0 0.69473828 1.5707963" />
      <geometry>
        <cylinder radius="0.009" length="0.031240999" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0.009 -0.012 -0.09016" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.009" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0.009 0.012 -0.10716" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.009" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0.009 0.032 -0.08316" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.009" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0.027 0 -0.09866" rpy="0 2.1870933 1.5707963" />
      <geometry>
        <cylinder radius="0.009" length="0.029410882" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0.027 0.022 -0.09516" rpy="0 0.69473828 1.5707963" />
      <geometry>
        <cylinder radius="0.009" length="0.031240999" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0.027 -0.012 -0.09016" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.009" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0.027 0.012 -0.10716" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.009" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0.027 0.032 -0.08316" rpy="0 0 0" />
      <geometry>
        <sphere radius="0.009" />
      </geometry>
      <material name="skin">
        <color rgba="0.87 0.66 0.53 1" />
      </material>
    </visual>
  </link>
  <joint name="wrist_deviation" type="revolute">
    <parent link="wrist_flexion_link" />
    <child link="wrist_deviation_link" />
    <origin xyz="0 0 0" />
    <axis xyz="0 -1 0" />
    <limit lower="-0.61086524" upper="0.43633231" effort="200" velocity="30" />
    <dynamics friction="0" damping="0" />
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
  <link name="load">
    <inertial>
      <origin xyz="0 0 0" />
      <mass value="0" />
      <inertia ixx="0" ixy="0" ixz="0" iyy="0" iyz="0" izz="0" />
    </inertial>
    <visual>
      <origin xyz="0 0.01 0" rpy="0 1.5707963 0" />
      <geometry>
        <cylinder radius="0.012" length="0.14" />
      </geometry>
      <material name="load">
        <color rgba="0.75 0.2 0.2 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="-0.081 0.01 0" rpy="0 1.5707963 3.1415927" />
      <geometry>
        <cylinder radius="0.04" length="0.038" />
      </geometry>
      <material name="load">
        <color rgba="0.75 0.2 0.2 1" />
      </material>
    </visual>
    <visual>
      <origin xyz="0.081 0.01 0" rpy="0 1.5707963 0" />
      <geometry>
        <cylinder radius="0.04" length="0.038" />
      </geometry>
      <material name="load">
        <color rgba="0.75 0.2 0.2 1" />
      </material>
    </visual>
  </link>
  <joint name="load_mount" type="fixed">
    <parent link="wrist_deviation_link" />
    <child link="load" />
    <origin xyz="0 0 -0.07516" />
  </joint>
</robot>
