app_database_name: app
app_database_host: localhost
