format: 1
description: Sharing narrow passages with teammates.
subtrees:
  give_way:
    description: >-
      Clear the path of whoever has the right of way, and wait for those who are clearing ours.
      Put it before the work in a reactive sequence: it succeeds at once if there is nothing to do.
    tree:
      force_success:
        child:
          if_then_else:
            - in_the_way
            - sequence:
                - pick_refuge: {goal: $refuge}
                - force_success: {child: {go_to: {goal: $refuge, tolerance: 2 cm, timeout: 20 s}}}
                - wait: {duration: 8 s, while: in_the_way}
            - await_way: {patience: 15 s}
