package wire

// A Button is one of the two ways to press the emergency stop.
type Button bool

const (
	// AnyButton is the topic that people and their hardware write. Its release is also the page's, for a viewer that has died.
	AnyButton Button = false
	// PageButton is the live page's own. Whoever pressed another may be standing among the robots, so it releases only itself.
	PageButton Button = true
)

// An Estop is the state of both buttons.
type Estop struct{ any, page bool }

// Set presses or releases a button.
func (e *Estop) Set(button Button, pressed bool) {
	if button == PageButton {
		e.page = pressed
	} else {
		e.any, e.page = pressed, e.page && pressed
	}
}

// Pressed reports whether either is pressed.
func (e *Estop) Pressed() bool { return e.any || e.page }
