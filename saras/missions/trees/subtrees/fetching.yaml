format: 1
description: Finding, gripping and putting down blocks, which lie too low for the lidar.
include: [exploring]
subtrees:
  tread_to:
    description: Drive to a goal, stopping to look at any floor on the way that is yet unseen.
    params: {goal: null, tolerance: 4 cm, face: true}
    tree:
      recovery:
        retries: 2
        children:
          - reactive_sequence:
              - be_ready
              - force_success: {child: glance_ahead}
              - go_to: {goal: $goal, tolerance: $tolerance, face: $face}
          - sequence:
              - pick_elbow_room: {goal: $aside}
              - go_straight_to: {goal: $aside}

  glance_ahead:
    description: Turn to unseen floor just ahead on the path. Fails if there is none.
    tree:
      sequence:
        - pick_blind_spot: {goal: $goal}
        - go_to: {goal: $goal, tolerance: 30 cm, face: true}
        - wait: 0.3 s

  search_for_blocks:
    description: Look into each nook, then everywhere else. Fails if no loose block is found.
    tree:
      reactive_fallback:
        - block_known
        - keep_running_until_failure:
            child:
              sequence:
                - be_ready
                - fallback:
                    - pick_nook: {goal: $goal}
                    - pick_view: {goal: $goal}
                    - pick_frontier: {goal: $goal}
                - force_success:
                    child:
                      sequence:
                        while: worth_a_look
                        children: [tread_to: {goal: $goal, tolerance: 8 cm}, wait: 3 s]

  stand_before:
    description: Drive to where a straight run leads to that distance from a place.
    params: {place: null, distance: null}
    tree:
      sequence:
        - pick_stance: {target: $place, distance: $distance, goal: $stance}
        - tread_to: {goal: $stance}

  lower_gripper:
    description: Bring the gripper over a place, and down on it.
    params: {place: null, height: null, grip: null}
    tree:
      sequence:
        - reach_to: {place: $place, height: $height * 3.4, grip: $grip, may_tilt: true}
        - reach_to: {place: $place, height: $height, grip: $grip}

  raise_gripper:
    description: Lift the gripper clear of the blocks round a place, and stow the arm.
    params: {place: null, height: null, grip: null}
    tree:
      sequence:
        - force_success:
            child: {reach_to: {place: $place, height: $height * 3.4, grip: $grip, may_tilt: true}}
        - stow_arm

  pick_up:
    description: Servo to a block and grip it. The arm ends stowed, whether or not it holds it.
    params: {block: null, place: null, height: null, grip: null, distance: null}
    tree:
      sequence:
        - stand_before: {place: $place, distance: $distance}
        - reactive_sequence:
            - sight_block: {block: $block, place: $place}
            - servo_to: {target: $place, distance: $distance}
        - wait: 0.4 s
        - sight_block: {block: $block, place: $place}
        - if_then_else:
            - sequence: [open_gripper, lower_gripper: {autoremap: true}, close_gripper]
            - sequence:
                - mark_block: {block: $block, state: carried}
                - raise_gripper: {autoremap: true}
            - sequence: [open_gripper, raise_gripper: {autoremap: true}, fail: the grip missed]

  put_down:
    description: Carry the block to a free spot by a place, set it down, and back away.
    params: {block: null, by: null, height: null, grip: null, distance: null}
    tree:
      sequence:
        - stow_arm
        - tread_to: {goal: $by, tolerance: 20 cm, face: false}
        - pick_spot: {by: $by, distance: $distance, goal: $place}
        - stand_before: {place: $place, distance: $distance}
        - servo_to: {target: $place, distance: $distance}
        - wait: 0.4 s
        - lower_gripper: {autoremap: true}
        - open_gripper
        - mark_block: {block: $block, state: delivered, place: $place}
        - raise_gripper: {autoremap: true}
        - force_success: {child: {drive_straight: -5 cm}}
