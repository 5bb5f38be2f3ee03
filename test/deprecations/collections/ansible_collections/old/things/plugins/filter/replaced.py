class FilterModule:
    def filters(self):
        return {"replaced": lambda value: value}
