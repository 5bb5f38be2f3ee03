package_report_name: tree
