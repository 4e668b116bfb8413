package generate

// Gripper asks for n balls to be carried to the next room by a robot with two grippers.
func Gripper(n int) Task {
	var p problem
	balls := numbered("ball", n)
	p.declare("room", "here", "there")
	p.declare("gripper", "left", "right")
	p.declare("ball", balls...)
	p.holds("robot-in", "here")
	p.holds("empty", "left")
	p.holds("empty", "right")
	for _, ball := range balls {
		p.holds("lies-in", ball, "here")
		p.wants("lies-in", ball, "there")
	}
	return p.task("gripper", n, "gripper")
}
