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
    - state: {name: initializing, child: {be_ready: {camera: false}}}
    - state: {name: exploring_map, child: map_everywhere}
    - state:
        name: returning_home
        # The map is saved last, with what the way back has added, but even if there is no way back.
        child: {fallback: [return_alone, script: "stranded := true"]}
    - fallback:
        - save_map: {file: $file, saved: $saved}
        - save_map: {file: map.yaml, saved: $saved}
    - if_then_else:
        - script_condition: has(stranded)
        - finish: {outcome: stranded, success: false, reason: "$saved .. ' holds the map, but no way leads home'"}
        - finish: {outcome: explored, reason: "$saved .. ' holds the map'"}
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
                  sequence: [pick_frontier: {goal: $goal}, look_from: {goal: $goal}]
