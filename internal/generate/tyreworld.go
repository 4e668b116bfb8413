package generate

// Tyreworld asks for n flat tyres to be replaced by inflated spares, and the boot to be packed and
// closed again.
func Tyreworld(n int) Task {
	var p problem
	hubs, nuts := numbered("hub", n), numbered("nuts", n)
	punctured, spares := numbered("punctured", n), numbered("spare", n)
	p.declare("container", "boot")
	p.declare("hub", hubs...)
	p.declare("nuts", nuts...)
	p.declare("wheel", punctured...)
	p.declare("wheel", spares...)
	for i, hub := range hubs {
		p.holds("on", punctured[i], hub)
		p.holds("tight", nuts[i], hub)
		p.holds("fastened", hub)
		p.holds("lowered", hub)
		p.holds("in", spares[i], "boot")
		p.holds("intact", spares[i])
		p.holds("flat", spares[i])

		p.wants("on", spares[i], hub)
		p.wants("inflated", spares[i])
		p.wants("tight", nuts[i], hub)
		p.wants("in", punctured[i], "boot")
	}
	for _, tool := range []string{"wrench", "jack", "pump"} {
		p.holds("in", tool, "boot")
		p.wants("in", tool, "boot")
	}
	p.holds("closed", "boot")
	p.wants("closed", "boot")
	return p.task("tyreworld", n, "tyreworld")
}
