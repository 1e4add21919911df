# The default robot with a four-joint arm, and its camera set low and tilted to see blocks.
format: 1
camera:
  mount: {x: 0.04, z: 0.10, pitch: 24 deg}
arm:
  x: 0.08
  z: 0.05
  links: [0.056, 0.054, 0.054, 0.112]
  joint_limit: 130 deg
  joint_speed: 2.0
  opening: 0.085
block: {side: 0.05, tag_size: 0.026, first_id: 200}
