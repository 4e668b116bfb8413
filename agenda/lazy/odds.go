package lazy

// odds counts how a shortcut or a remedy has fared in this task, so that one which does not suit it is soon given up.
type odds struct{ wins, losses, skips int }

// areGood reports whether to try. After many losses that is only now and then, since the task may change its nature.
func (o *odds) areGood() bool {
	const trials, lossesPerWin = 4, 4
	excess := o.losses - trials - lossesPerWin*o.wins
	if o.skips++; excess >= 0 && o.skips < 8<<min(excess, 20) {
		return false
	}
	o.skips = 0
	return true
}

// note counts a result, and returns it.
func (o *odds) note(won bool) bool {
	if won {
		o.wins++
	} else {
		o.losses++
	}
	return won
}
