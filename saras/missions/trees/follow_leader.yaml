format: 1
name: follow_leader
description: The leader visits rooms in turn, and the follower keeps up with it by its tags.
world: rooms
robot: tagged
referee: follow_leader
include: [exploring, traffic]
params:
  rooms:
    - [3.41, 2.79, 180 deg]   # the study
    - [1.55, 2.79, 0]         # the kitchen
    - [0.31, 2.79, -90 deg]   # the bedroom
    - [0.93, 0.31, 90 deg]    # the living room
  pace: 0.14      # the leader's speed, which leaves the follower enough to catch up
  patience: 120   # seconds that each waits for the other
tree:
  fallback:
    - if_then_else:
        - script_condition: role == 'leader'
        - lead: {rooms: $rooms, pace: $pace, patience: $patience}
        - follow: {patience: $patience}
    - finish: {outcome: parted, success: false}
subtrees:
  lead:
    params: {rooms: null, pace: null, patience: null}
    tree:
      sequence:
        - limit_speed: $pace
        - set_priority: {priority: 1, reach: 1 m}
        - state: {name: initializing, child: {sequence: [be_ready: {camera: false}, wait: 1 s]}}
        - fallback:
            - loop: {over: $rooms, item: $room, child: {visit: {goal: $room}}}
            - finish: {outcome: room_not_reached, success: false}
        - post: arrived
        - state:
            name: awaiting_follower
            timeout: $patience
            child: {sequence: {retry: -1, children: [in_touch, all_posted: joined]}}
        - finish: {outcome: arrived_together, reason: every room was visited}

  visit:
    params: {goal: null}
    tree:
      state:
        name: visiting
        child:
          sequence:
            - post: {topic: goal, value: $goal}
            - reactive_sequence:
                - be_ready: {camera: false}
                - give_way
                - recovery:
                    retries: 5
                    children: [go_to: {goal: $goal, face: true}, wait: 2 s]

  follow:
    params: {patience: null}
    tree:
      sequence:
        - state: {name: initializing, child: {await_goal: {autoremap: true}}}
        - reactive_sequence:
            - be_ready: {camera: false}
            - await_goal: {autoremap: true}
            - if_then_else:
                - posted: {topic: ended, role: leader}
                - fail: the leader has given up
                - always_success
            - give_way
            - keep_up: {leader: $leader, goal: $goal, retry: -1}
        - post: joined
        - finish: {outcome: arrived_together, reason: the follower is beside the leader}

  await_goal:
    timeout:
      duration: $patience
      child: {posted: {topic: goal, role: leader, value: $goal, sender: $leader, retry: -1}}

  keep_up:
    description: Follow the leader, or look for it. Succeeds on reaching it at its last goal.
    params: {leader: null, goal: null}
    tree:
      if_then_else:
        - mate_seen: {mate: $leader}
        - state:
            name: following
            child:
              while_do_else:
                - posted: arrived
                - follow_mate: {mate: $leader, stay: false}
                - follow_mate: {mate: $leader}
        - sequence:
            while: {inverter: {child: {mate_seen: {mate: $leader}}}}
            children:
              - force_success:
                  child:
                    sequence:
                      - mate_seen: {mate: $leader, within: 2 s, pose: $last_seen}
                      - close_in: {goal: $last_seen, gap: 10 cm, timeout: 5 s}
              - state: {name: searching, child: {look_around: {rate: 0.9}}}
              - state: {name: heading_for_goal, child: {close_in: {goal: $goal}}}
              - posted: arrived
