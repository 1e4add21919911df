format: 1
backend: cart_v1:Cart
start: [1, 2, 0]
link: {blind: []}
options: {half_width: 0.6}
