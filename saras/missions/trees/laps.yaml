format: 1
name: laps
description: Drive round a square that lies ahead and to the left, and stop where it began.
world: arena
referee: laps
include: [exploring]
params:
  laps: 4
  side: 1.0  # metres
tree:
  sequence:
    - state: {name: initializing, child: {be_ready: {camera: false}}}
    - set_blackboard: {output_key: $corner, value: $home}
    - repeat:
        times: $laps
        child:
          state:
            name: driving_a_lap
            child: {repeat: {times: 4, child: {drive_side: {corner: $corner, side: $side}}}}
    - finish: {outcome: laps_driven, reason: the robot is back where it began}
subtrees:
  drive_side:
    description: Drive from one corner to the next, and turn left.
    params: {corner: null, side: null}
    tree:
      sequence:
        - offset_pose: {from: $corner, by: [$side, 0, 90 deg], pose: $corner}
        - reactive_sequence:
            retry: 3
            children:
              - be_ready: {camera: false}
              - sequence:
                  - go_straight_to: {goal: $corner, tolerance: 5 mm}
                  - go_to: {goal: $corner, tolerance: 2 cm, face: true}
