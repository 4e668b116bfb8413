(define (problem odd) (:domain dial)
  (:objects d0 d1 d2 d3 d4 d5 - digit)
  (:init (shows d0) (next d0 d1) (next d1 d2) (next d2 d3) (next d3 d4) (next d4 d5))
  (:goal (shows d3)))
