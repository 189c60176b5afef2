"""The HTTP service and its page. Only the routes are public; start it with `kanaseek serve`."""
