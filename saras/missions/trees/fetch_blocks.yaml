format: 1
name: fetch_blocks
description: Search the nooks of a saved map for tagged blocks, and bring each one home.
world: block_maze
robot: fetcher
referee: fetch_blocks
include: [exploring, fetching]
params:
  minutes: 10  # that the referee allows until the last block is down
  # From the robot's centre to the block, for each grip. The arm reaches 18.3 and 26.1 cm.
  above_from: 17 cm
  side_from: 24.5 cm
tree:
  fallback:
    - sequence:
        - state:
            name: initializing
            child: {sequence: [be_ready, stow_arm, reactive_sequence: [be_ready, look_around]]}
        - force_success:
            child:
              keep_running_until_failure:
                child:
                  sequence:
                    - state: {name: searching, child: search_for_blocks}
                    - fetch_one: {autoremap: true}
        - state: {name: returning_home, child: {tread_to: {goal: $home}}}
        - if_then_else:
            - block_known: {state: abandoned}
            - finish: {outcome: blocks_left, success: false, reason: a block could not be gripped}
            - if_then_else:
                - block_known: {state: delivered}
                - finish: {outcome: blocks_fetched, reason: every block that was seen is at Home}
                - finish: {outcome: no_blocks, success: false, reason: no block could be found}
    - finish: {outcome: critical_failure, success: false}
subtrees:
  fetch_one:
    if_then_else:
      - state: {name: picking_up, child: {pick_up_nearest: {autoremap: true, retry: 4}}}
      - fallback:
          - state: {name: carrying_home, child: {put_down: {autoremap: true, by: $home, retry: 3}}}
          - finish: {outcome: critical_failure, success: false}
      - mark_block: {block: $block, state: abandoned}
  pick_up_nearest:
    description: The two grips take turns, so a block that defeats one gets the other.
    tree:
      sequence:
        - block_known: {block: $block, place: $place, height: $height}
        - round_robin:
            wrap_around: true
            children:
              - script: "grip := 'above'; distance := above_from"
              - script: "grip := 'side'; distance := side_from"
        - pick_up: {autoremap: true}
