format: 1
name: swarm_explore
description: A planning leader and potential-field troopers map what their cameras cover.
world: maze:6x6,cell=2,loops=15,blind=0,seekers=3,roles=leader+trooper
robot: drone
referee: swarm_explore
include: [exploring]
params:
  file: map.yaml      # a name that is taken gets a number, as in map-2.yaml
  pictures: pictures  # a folder
  picture_rate: 0.5   # pictures a second, by each robot
  spread: 1 s         # for which the troopers first move by repulsion alone
tree:
  reactive_sequence:
    - be_ready
    - pipeline_sequence:
        - rate_controller:
            hz: $picture_rate
            child:
              fallback:
                - take_picture: {folder: $pictures}
                - finish: {outcome: pictures_not_saved, success: false}
        - fallback:
            - sequence: [script_condition: role == 'trooper', troop: {spread: $spread}]
            - lead: {file: $file}
subtrees:
  lead:
    description: Plan a way to every frontier that has one, and save the merged map.
    params: {file: null}
    tree:
      sequence:
        - check_map_file: {file: $file}
        - post: leading
        - state:
            name: exploring_map
            on_halt: {post: {topic: leading, value: null}}
            child:
              repeat:
                times: 2  # a frontier that could not be reached gets a second chance
                child:
                  sequence:
                    - clear_blacklist
                    - force_success: {child: {repeat: {times: -1, child: plan_to_frontier}}}
        - list_unreachable: {unreachable: $unreachable}
        - loop: {over: $unreachable, item: $frontier, child: {blacklist: {place: $frontier}}}
        - post: done
        - fallback:
            - save_map: {file: $file, saved: $saved}
            - finish: {outcome: map_not_saved, success: false}
        - finish: {outcome: explored, reason: "$saved .. ' holds the merged map'"}

  plan_to_frontier:
    description: See to one frontier, or blacklist it. Fails if no route leads to any.
    tree:
      sequence:
        - fallback:
            - take_frontier: {by: route, frontier: $frontier, goal: $goal}
            - sequence:  # the way out may be just behind the camera
                - list_unreachable: {unreachable: $unreachable}
                - script_condition: len(unreachable) > 0
                - look_around: {rate: 1.5}
                - take_frontier: {by: route, frontier: $frontier, goal: $goal}
        - force_success:
            child:
              if_then_else:
                while: {frontier_open: {frontier: $frontier}}
                children:
                  - recovery:
                      retries: 2
                      children: [go_watching: {goal: $goal, target: $frontier}, wait: 1 s]
                  - sequence: [wait: 0.5 s, blacklist: {place: $frontier}]  # after a last look
                  - blacklist: {place: $frontier, for_all: false}

  troop:
    description: Follow the field until the leader has done. Fails if the leader falls silent.
    params: {spread: null}
    tree:
      reactive_fallback:
        - sequence:
            - posted: {topic: done, name: leader done}
            - finish: {outcome: explored, reason: the leader has done}
        - sequence:
            - state:
                name: spreading_out
                child: {force_success: {child: {follow_field: {timeout: $spread}}}}
            - state:
                name: exploring_map
                child:
                  repeat:
                    times: -1
                    child:
                      sequence:
                        - retry: {attempts: -1, timeout: 20 s, child: {posted: leading}}
                        - fallback: [drift_to_frontier, stand_by]

  drift_to_frontier:
    description: >-
      See to one frontier, or leave it to the others: what a trooper has reached may yet lie behind
      a wall. Fails if none is left.
    tree:
      sequence:
        - take_frontier: {by: sight, frontier: $frontier}
        - force_success:
            child:
              sequence:
                while: {frontier_open: {frontier: $frontier}}
                children:
                  - force_success:
                      child: {sequence: [follow_field: {goal: $frontier}, wait: 0.5 s]}
                  - blacklist: {place: $frontier, radius: 1 m, for_all: false}

  stand_by:
    description: Keep out of the way for a while, and then be ready to try everything again.
    tree:
      sequence: [force_success: {child: {follow_field: {timeout: 2 s}}}, clear_blacklist]
