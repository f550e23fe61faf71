<?xml version="1.0" encoding="UTF-8"?>
<profiles xmlns="http://www.eprosima.com">
  <data_writer profile_name="/count">
    <times>
      <heartbeat_period><sec>3600</sec></heartbeat_period>
    </times>
  </data_writer>
</profiles>
