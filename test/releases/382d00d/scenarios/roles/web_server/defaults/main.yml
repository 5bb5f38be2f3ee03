web_server_port: 8080
web_server_greeting: Hello
web_server_directives: []
