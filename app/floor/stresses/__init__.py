"""The stress that each kind of load puts in a floor."""
