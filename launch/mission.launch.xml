<launch>
  <arg name="mission" default="rescue" description="A mission file, or a shipped mission's name"/>
  <arg name="robot" default="mbot_ros" description="A robot file, or a shipped robot's name"/>
  <arg name="use_sim_time" default="false"/>

  <node pkg="saras" exec="saras" args="run $(var mission) --robot $(var robot)" output="screen">
    <param name="use_sim_time" value="$(var use_sim_time)"/>
  </node>
</launch>
