# A damped oscillator, x'' = -x - 0.2 x', with a compare stop.
# TRACE 0 is 0.8 exp(-0.1 t) (cos wt + 0.1/w sin wt) with w = sqrt(0.99), TRACE 1 its rate of
# change, a sample every 0.05. The machine halts once the amplitude is down to 0.1, near t = 21.
version: 1
step: 0.01
mode: [single-cycle, count]
cycle-limit: 4001

units:
  x:     {type: integrator, initial: 0.8}
  v:     {type: integrator, coefficients: [-1, -0.2]}
  # A product comes one step late, so it needs a value for the first step.
  xx:    {type: multiplier, initial: 0.64}
  vv:    {type: multiplier}
  # -(x x + v v) > -0.01
  quiet: {type: comparator, coefficients: [-1, -1], threshold: -0.01, signal: attention}
  scope: {type: output-converter, every: 5}

wires:
  - x.out0 -> v.in0, xx.in0, xx.in4, scope.in0
  - v.out0 -> x.in0, v.in1, vv.in0, vv.in4, scope.in1
  - xx.out0 -> quiet.in0
  - vv.out0 -> quiet.in1
