package transport

// Services is what a [Transport] may have besides topics. Of a [Topic], the hash is not used.
type Services interface {
	Serve(Topic) (Server, error)
	Connect(Topic) (Client, error)
}

// Server is a service's server.
type Server interface {
	Port
	// Take returns the oldest request, or nil. Its reply may wait for the client to be discovered.
	Take() (request []byte, reply func(response []byte) error)
}

// Client is a service's client. It is matched while the server is ready.
type Client interface {
	Port
	Send(request []byte) (sequence int64, err error)
	// Take returns the oldest response, or nil, and its request's sequence.
	Take() (response []byte, sequence int64)
}
