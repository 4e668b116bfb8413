(define (problem one) (:domain parking)
  (:objects van - car near far - spot)
  (:init (= (place van) far))
  (:goal (= (place van) near)))
