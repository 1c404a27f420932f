# An undamped oscillator, x'' = -x, for five periods.
# TRACE 0 is 0.8 cos t and TRACE 1 is -0.8 sin t: 501 samples from t = 0 to t = 10 pi.
version: 1
step: 0.012566370614           # 2 pi / 500
mode: [single-cycle, count]
cycle-limit: 2501              # the first step records t = 0

units:
  x:     {type: integrator, initial: 0.8}
  v:     {type: integrator, coefficients: [-1]}
  scope: {type: output-converter, every: 5}

wires:
  - v.out0 -> x.in0, scope.in1
  - x.out0 -> v.in0, scope.in0
