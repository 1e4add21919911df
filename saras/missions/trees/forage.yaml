format: 1
name: forage
description: Bring tagged resources to the nest, one at a time, until the time is up.
world: field_clustered
robot: rover
referee: forage
params:
  duration: 30 min
  strategy: quadtree  # or random_walk, the baseline; nothing but the search differs
  calibrate: true     # or false, to take the magnetometer's readings as they come
tree:
  fallback:
    - sequence:
        - state: {name: initializing, child: await_sensors}
        - force_success: {child: {keep_foraging: {timeout: $duration}}}
        - finish: {outcome: time_is_up, reason: the rovers foraged until the end}
    - finish: {outcome: critical_failure, success: false}
subtrees:
  keep_foraging:
    sequence:
      - state: {name: calibrating, child: {set_compass: {calibrate: $/calibrate}}}
      - keep_running_until_failure:
          child:
            sequence:
              - retry:
                  attempts: -1
                  child:
                    sequence:
                      - state: {name: searching, child: {seek_resource: {place: $place}}}
                      - state: {name: collecting, child: {lift_resource: {place: $place}}}
              - state: {name: delivering, child: take_to_nest}

  set_compass:
    params: {calibrate: null}
    tree:
      if_then_else:
        - script_condition: calibrate
        - fallback:
            - sequence:
                - measure_hard_iron: {offset: $offset, retry: 3}
                - steer_by_compass: {offset: $offset}
            - finish: {outcome: critical_failure, success: false}
        - steer_by_compass: {offset: [0, 0]}

  seek_resource:
    description: Search by the mission's strategy until a resource is in sight.
    outputs: [place]
    tree:
      reactive_fallback:
        - resource_in_sight: {place: $place}
        - switch:
            variable: $/strategy
            cases: [quadtree, random_walk]
            children: [visit_prospects, walk_at_random]

  visit_prospects:
    repeat:
      times: -1
      child:
        sequence:
          - pick_prospect: {goal: $goal}
          - look_towards: {goal: $goal, patience: 2 min}
          - note_empty: {place: $goal}

  walk_at_random:
    sequence:
      - pick_random_goal: {goal: $goal, spread: 180 deg}
      - repeat:
          times: -1
          child: {sequence: [look_towards: {goal: $goal}, pick_random_goal: {goal: $goal}]}

  look_towards:
    description: Drive at a place until the camera has had it in view, and do not stop.
    params: {goal: null, patience: 12 s}
    tree:
      force_success:
        child: {head_for: {goal: $goal, tolerance: 50 cm, brake: false, timeout: $patience}}

  lift_resource:
    params: {place: null}
    tree:
      sequence:
        - head_for: {goal: $place, tolerance: 16 cm, timeout: 15 s}
        - scoop_up: {timeout: 5 s}

  take_to_nest:
    description: Set the load down only where the nest's markers have just been seen.
    tree:
      sequence:
        - locate_nest: {nest: $nest, radius: $radius}
        - retry:
            attempts: -1
            child:
              sequence:
                - head_for: {goal: $nest, tolerance: $radius, timeout: 3 min}
                - fallback: [nest_seen, force_failure: {child: cast_about}]
                - tip_out: {timeout: 5 s}

  cast_about:
    description: Look for the nest's markers from here, and then from a step away.
    tree:
      reactive_fallback:
        - nest_seen
        - sequence:
            - look_around
            - pick_random_goal: {goal: $goal, spread: 180 deg}
            - look_towards: {goal: $goal}
            - look_around
