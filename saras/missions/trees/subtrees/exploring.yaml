format: 1
description: Searching an unknown place, and coming back from it.
subtrees:
  be_ready:
    description: Hold while a sensor is silent or the robot is lost. A lasting fault is critical.
    params: {camera: true}
    tree:
      fallback:
        - reactive_sequence:
            - await_sensors: {camera: $camera, patience: 30 s}
            - wheels_respond
            - relocalise: {timeout: 15 min}
        - finish: {outcome: critical_failure, success: false}

  initialise:
    description: Wait for the sensors, and briefly for the link, as there may be nobody to answer.
    tree:
      sequence:
        - be_ready
        - force_success: {child: {await_link: {patience: 2 s}}}

  look_from:
    description: Make for a pose that has just been picked, for as long as that is worth the trip.
    params: {goal: null}
    tree:
      force_success:
        child:
          sequence:
            while: worth_a_look
            children:
              - go_to: {goal: $goal, tolerance: 8 cm, face: true}
              - wait: 0.4 s

  survey:
    description: Look from one new place after another. Fails when none is left.
    tree:
      keep_running_until_failure:
        child:
          sequence:
            - fallback: [pick_view: {goal: $goal}, pick_frontier: {goal: $goal}]
            - look_from: {goal: $goal}

  explore:
    description: Search until a Blind bot is found. Fails if there is none to find.
    params: {berth: $home, thoroughly: false}
    outputs: [bot]
    tree:
      reactive_sequence:
        - be_ready
        - reactive_fallback:
            - sequence:
                while: not thoroughly
                children: [blind_found: {bot: $bot, berth: $berth}, route_known: {goal: $berth}]
            - fallback: [survey, blind_found: {bot: $bot, berth: $berth}]

  return_alone:
    description: Drive to where the run began.
    tree:
      reactive_sequence:
        - be_ready: {camera: false}
        - recovery: {retries: 3, children: [go_home, look_around]}
