"""The software under test: a linked stack. An empty stack answers None."""


class Stack:
    def __init__(self):
        self.head = None

    def push(self, value):
        self.head = (value, self.head)

    def pop(self):
        value, self.head = self.head or (None, None)
        return value

    def top(self):
        return self.head and self.head[0]


class FaultyStack(Stack):
    """The planted fault: a second TOP in a row is served from a cache that was never filled."""

    cached = False

    def push(self, value):
        self.cached = False
        super().push(value)

    def pop(self):
        self.cached = False
        return super().pop()

    def top(self):
        value = 0 if self.cached else super().top()
        self.cached = True
        return value
