format: 1
subtrees:
  glance:
    params: {angle: null, count: null, pause: 200 ms}
    tree:
      sequence:
        - turn: {angle: $angle, name: swivel}
        - wait: $pause
        - script: "count += 1"
