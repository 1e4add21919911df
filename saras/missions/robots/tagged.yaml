# The default simulated robot, wearing a cube of tags so that its teammates can see it.
format: 1
name: tagged
tags: {first_id: 100}
