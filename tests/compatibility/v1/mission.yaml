format: 1
name: survey
description: Look both ways, walk up to the wall, and come home.
world: world.yaml
robot: robot.yaml
include: [library.yaml, exploring]
params:
  angles: [20 deg, -20 deg]
  gap: 22 cm
tree:
  fallback:
    - sequence:
        - await_sensors: {camera: false}
        - script: "glances := 0"
        - state:
            name: looking
            child:
              loop:
                over: $angles
                item: $angle
                child: {glance: {angle: $angle, count: $glances}}
        - state:
            name: walking
            child:
              approach_wall: {gap: $gap, reached: $wall, while: glances == 2, timeout: 20 s}
        - script_condition: wall.x > home.x
        - go_to: {goal: $home, tolerance: 5 cm, retry: 2}
        - finish: {outcome: surveyed, reason: the wall was reached}
    - finish: {outcome: gave_up, success: false}
