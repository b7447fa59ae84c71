g3 1 1 0	# An invented model: maximize t, where t (1 + 2 tea + cake + pots) = 8 tea + 5 cake + 3 tea cake + 6 pots
 4 2 1 0 1	# variables, constraints, objectives, ranges, equations
 1 0	# nonlinear constraints, objectives
 0 0	# network constraints
 4 0 0	# nonlinear variables in constraints, objectives, both
 0 0 0 1	# network variables, functions, arithmetic, flags
 0 0 0 3 0	# discrete variables: binary, integer, nonlinear in both, constraints, objectives
 7 1	# nonzeros in the constraints, the objectives
 0 0	# longest names
 0 1 0 0 0	# named expressions
V4 3 0	# the denominator
1 2
2 1
3 1
n1
C0
o1
o2
v0
v4
o2
n3
o2
v1
v2
C1
n0
O0 1
n0
r
4 0
1 3
b
2 0
0 0 1
0 0 1
0 0 2
k3
1
3
5
J0 4
0 0
1 -8
2 -5
3 -6
J1 3
1 1
2 1
3 1
G0 1
0 1
