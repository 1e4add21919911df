format: 1
name: explore
description: Map an unknown place, save the map, and return.
world: maze:5x4,blind=0
referee: explore
include: [exploring]
params:
  file: map.yaml  # a name that is taken gets a number, as in map-2.yaml
tree:
  sequence:
    - check_map_file: {file: $file}
    - state: {name: initializing, child: {be_ready: {camera: false}}}
    - state: {name: exploring_map, child: map_everywhere}
    - if_then_else:
        - save_map: {file: $file, saved: $saved}
        - sequence:
            - state: {name: returning_home, child: return_alone}
            - finish: {outcome: explored, reason: "$saved .. ' holds the map'"}
        - sequence:
            - state: {name: returning_home, child: return_alone}
            - finish: {outcome: map_not_saved, success: false}
subtrees:
  map_everywhere:
    description: Visit one frontier after another, until none is left.
    tree:
      reactive_sequence:
        - be_ready: {camera: false}
        - force_success:
            child:
              keep_running_until_failure:
                child:
                  sequence:
                    - fallback:
                        - pick_frontier: {goal: $goal}
                        # What a glancing view has left hidden is tried again, from close by.
                        - pick_frontier: {goal: $goal, within: 10 cm}
                    - look_from: {goal: $goal}
