format: 1
description: Bringing a Blind bot to its berth, and finding it again if it is lost on the way.
include: [exploring]
subtrees:
  approach:
    description: Close to where the Blind bot's tags measure well, and face it.
    params: {bot: null}
    tree:
      sequence:
        - locate_blind: {bot: $bot, pose: $where}
        - if_then_else:
            - pick_view_of: {target: $where, goal: $view}
            - go_to: {goal: $view, tolerance: 8 cm}
            - go_to: {goal: $where, tolerance: 60 cm}
        - face_blind: {bot: $bot}
        - await_sighting: {bot: $bot}

  tow:
    description: Lead the Blind bot to a berth, driving backwards to keep it in view.
    params: {bot: null, berth: null, exactly: false}
    tree:
      sequence:
        - plan_tow: {bot: $bot, berth: $berth, exactly: $exactly, plan: $plan, station: $station}
        - go_to: {goal: $station, tolerance: 10 cm}
        - face_blind: {bot: $bot}
        - await_sighting: {bot: $bot}
        - follow_tow: {bot: $bot, plan: $plan, while: {blind_seen: {bot: $bot, within: 5 s}}}
        - face_blind: {bot: $bot}
        - await_sighting: {bot: $bot}
        - deliver: {bot: $bot, berth: $berth, exactly: $exactly}

  bring:
    description: Approach and tow, holding while a sensor or the link is down.
    params: {bot: null, berth: null, exactly: false}
    tree:
      reactive_sequence:
        - be_ready
        - fallback:
            - await_link: {bot: $bot, patience: 30 s}
            - finish: {outcome: critical_failure, success: false}
        - sequence:
            retry: 2
            children: [approach: {bot: $bot}, tow: {bot: $bot, berth: $berth, exactly: $exactly}]

  retrieve:
    description: Search for a Blind bot that was lost. Fails if it is not found.
    params: {bot: null, berth: $home, method: lost_areas}
    tree:
      sequence:
        - locate_blind: {bot: $bot, pose: $last_known}
        - declare_lost: {bot: $bot}
        - forget_coverage
        - reactive_sequence:
            - be_ready
            - reactive_fallback:
                - blind_found: {bot: $bot, berth: $berth}
                - switch:
                    variable: $method
                    cases: [lost_areas, last_known]
                    children:
                      - search_lost_areas: {last_known: $last_known}
                      - search_last_known: {last_known: $last_known}

  search_lost_areas:
    description: Look into each potential lost area, the cheapest first. Fails when none is left.
    params: {last_known: null}
    tree:
      keep_running_until_failure:
        child:
          sequence:
            - pick_lost_area: {last_known: $last_known, goal: $goal}
            - look_from: {goal: $goal}

  search_last_known:
    description: Drive to the last known position and look around, and then fail.
    params: {last_known: null}
    tree:
      sequence:
        - go_to: {goal: $last_known, tolerance: 60 cm}
        - look_around
        - fail: the Blind bot is not where it was last known to be
