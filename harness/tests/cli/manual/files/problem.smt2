(set-logic QF_NRA)
(declare-fun x () Real)
(assert (< 1 (* x x) 2))
(check-sat)
