format: 1
name: rescue_team
description: Seekers divide the search of an unknown maze, and tow each Blind bot to its own berth.
world: maze:6x6,seekers=2,blind=3
referee: rescue_team
include: [exploring, towing, traffic]
params:
  berths: null   # one for each Blind bot, in order; a world may give them
  searches: 3    # of the whole maze, before the rest are given up
  setbacks: 20   # failed attempts that each Seeker may make
tree:
  sequence:
    - state: {name: initializing, child: {sequence: [share_map, be_ready, wait: 1 s]}}
    - reactive_sequence:
        - be_ready
        - give_way
        - fallback:
            - repeat:
                while: {inverter: {child: all_delivered}}
                times: -1
                child: {work: {autoremap: true}}
            - stand_down
    - if_then_else:
        - all_delivered
        - finish: {outcome: successful_rescue, reason: every Blind bot is at its berth}
        - finish: {outcome: failed_rescue, success: false}
subtrees:
  work:
    description: Fetch a Blind bot, or look for one, or wait. Fails when all is in vain.
    tree:
      sequence:
        while: searches > 0 and setbacks > 0
        children:
          - fallback:
              - sequence:
                  - pick_blind: {berths: $berths, bot: $bot, berth: $berth}
                  - claim: {topic: blind bot, value: $bot}
                  - post: {topic: idle, value: null}
                  - fallback:
                      - fetch: {bot: $bot, berth: $berth}
                      - sequence:
                          - script: setbacks -= 1
                          - let_go
                          - force_success: {child: look_around}
                  - let_go
              - sequence: [let_go, look_once]
              - state: {name: waiting, child: {idle: {searches: $searches}}}

  fetch:
    description: Close on a Blind bot, and tow it once no other tow is under way.
    params: {bot: null, berth: null}
    tree:
      sequence:
        - take_link: {bot: $bot}
        - fallback:
            - holds: road
            - sequence:
                - set_priority: {priority: 2, reach: 6 m}
                - state: {name: approaching, child: {approach: {bot: $bot}}}
                - fallback:
                    - claim: road
                    - sequence: [set_priority: 0, claim: {topic: road, retry: -1}]
        - set_priority: {priority: 3, reach: 6 m}
        - state:
            name: returning_home_together
            child: {bring: {bot: $bot, berth: $berth, exactly: true}}

  let_go:
    description: Give up whatever this Seeker holds.
    tree:
      sequence: [take_link, release: road, release: blind bot, set_priority: 1]

  look_once:
    description: Look from one new place. Fails if none is left within reach.
    tree:
      sequence:
        - fallback: [pick_view: {goal: $goal}, pick_frontier: {goal: $goal}]
        - post: {topic: idle, value: null}
        - state: {name: exploring_map, child: {look_from: {goal: $goal, on_halt: drop_lookout}}}

  idle:
    description: Wait a little. If the whole team is idle, someone was missed, so search afresh.
    params: {searches: null}
    tree:
      sequence:
        - set_priority: 0
        - post: idle
        - wait: 2 s
        - force_success:
            child:
              sequence:
                - wait: {duration: 5 s, while: {all_posted: idle}}
                - script: searches -= 1
                - forget_coverage

  stand_down:
    description: Go back to the start, and stay ready to give way until the others are back too.
    tree:
      sequence:
        - post: idle
        - run_once:
            child:
              state:
                name: returning_home_alone
                child: {force_success: {child: {go_home: {tolerance: 40 cm, retry: 3}}}}
        - post: back
        - set_priority: 0
        - all_posted: {topic: back, retry: -1}
