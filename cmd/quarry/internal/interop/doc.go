// Package interop holds only tests. They run the quarry binary's nodes as
// processes, among real ROS 2 nodes and across faulty networks.
package interop
