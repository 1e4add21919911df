format: 1
name: surveyor
backend: sim
body: {radius: 9 cm, wheel_base: 0.16, max_speed: 0.2, max_turn_rate: 80 deg/s}
lidar: {mount: {z: 0.18, yaw: 180 deg}, rays: 180, rate: 5 Hz, range_min: 0.12, range_max: 4}
camera: {mount: {x: 0.05, z: 0.155}, width: 320, height: 240, field_of_view: 62.2 deg}
blind:
  body: {radius: 0.1}
  tags: {family: tagStandard41h12, size: 52 mm, count: 4, first_id: 8}
sim:
  odometry: {wheel_base: 0.03, wheel_radius: 0.01, slip: 0.02}
  link: {latency: 50 ms}
ros: {namespace: seeker, stamped: true, scan: laser}
lcm: {generation: classic}
link: {blind: []}
