format: 1
name: rescue
description: Find the Blind bot in an unknown maze, and tow it home.
world: long_way
referee: rescue
include: [exploring, towing]
params:
  berths: [$home]        # one for each Blind bot
  explore_first: false   # see everywhere before towing, for the shortest way back
  retrieval: lost_areas  # or last_known, the published fallback
tree:
  fallback:
    - sequence:
        - state: {name: initializing, child: initialise}
        - loop: {over: $berths, item: $berth, child: {rescue_one: {autoremap: true}}}
        - all_delivered
        - finish: {outcome: successful_rescue, reason: every Blind bot is at its berth}
    - finish: {outcome: critical_failure, success: false}
subtrees:
  rescue_one:
    sequence:
      - find: {autoremap: true}
      - recovery:
          retries: 8
          children:
            - state:
                name: returning_home_together
                child: {bring: {bot: $bot, berth: $berth}}
            - fallback:
                - state:
                    name: retrieving
                    child: {retrieve: {bot: $bot, berth: $berth, method: $retrieval}}
                - find: {autoremap: true}
  find:
    fallback:
      - state:
          name: exploring_map
          child: {explore: {bot: $bot, berth: $berth, thoroughly: $explore_first}}
      - reactive_fallback:
          - blind_found: {bot: $bot, berth: $berth}  # it may yet be sighted on the way home
          - sequence:
              - state: {name: returning_home_alone, child: return_alone}
              - finish:
                  {outcome: failed_rescue, success: false, reason: no Blind bot is within reach}
