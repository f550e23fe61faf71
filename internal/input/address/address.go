// Package address checks where a user asks for the live page to be served.
package address

import (
	"fmt"
	"net"
	"strconv"
)

const (
	// Default is where the page is served unless the user says otherwise.
	Default = "127.0.0.1:8642"
	// Off asks for no page.
	Off = "off"
)

// Check reports what is wrong with an address, which should be HOST:PORT or [Off].
func Check(address string) error {
	if address == Off {
		return nil
	}
	host, port, err := net.SplitHostPort(address)
	_, badPort := strconv.ParseUint(port, 10, 16)
	if err != nil || badPort != nil || host == "" {
		return fmt.Errorf("%q is not HOST:PORT, such as %s, or 0.0.0.0:8642 for every network", address, Default)
	}
	return nil
}
