"""Methods that compute ship waves."""
