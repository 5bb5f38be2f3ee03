from ansible.utils.display import Display


def dated(value):
    Display().deprecated(f"The filter dated is going, and got {value}", version="5.0.0")
    return value


class FilterModule:
    def filters(self):
        return {"dated": dated}
