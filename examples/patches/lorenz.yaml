# The Lorenz attractor (sigma 10, rho 28, beta 8/3), scaled into machine units:
#   X = x/30    X' = 10 Y - 10 X
#   Y = y/30    Y' = 28 X - Y - 60 X Z
#   Z = z/60    Z' = 15 X Y - 8/3 Z
# TRACE 0, 1 and 2 are X, Y and Z from t = 0 to t = 20. Plot Z over X for the butterfly.
version: 1
step: 0.002
mode: [single-cycle, count]
cycle-limit: 10001

units:
  x:     {type: integrator, initial: -0.25, coefficients: [10, -10]}
  y:     {type: integrator, initial: 0.25, coefficients: [28, -1, -60]}
  z:     {type: integrator, initial: 0.45, coefficients: [15, -2.6666667]}
  # A product comes one step late. So it needs a value for the first step, and each factor
  # is taken one step ahead: X + step X', and the same for Y and Z.
  xz:    {type: multiplier, initial: -0.1125, coefficients: [0.98, 0.02, 0, 0, 0.9946667, 0.03]}
  xy:    {type: multiplier, initial: -0.0625, coefficients: [0.98, 0.02, 0, 0, 0.998, 0.056, -0.12]}
  scope: {type: output-converter, every: 5}

wires:
  - x.out0 -> x.in1, y.in0, xz.in0, xy.in0, xy.in5, scope.in0
  - y.out0 -> x.in0, y.in1, xz.in1, xy.in1, xy.in4, scope.in1
  - z.out0 -> z.in1, xz.in4, scope.in2
  - xz.out0 -> y.in2, xy.in6
  - xy.out0 -> z.in0, xz.in5
