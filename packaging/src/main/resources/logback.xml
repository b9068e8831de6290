<configuration>
  <!-- Results go to stdout, so logs go to stderr. FALLGATE_LOG=debug shows more. -->
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <charset>UTF-8</charset><pattern>%d{HH:mm:ss.SSS} %-5level %logger{0}: %msg%n</pattern></encoder>
  </appender>
  <logger name="org.fallgate" level="${FALLGATE_LOG:-INFO}"/>
  <!-- It prints whole generated classes; the cause reaches the user as a rule error. -->
  <logger name="com.espertech.esper.compiler" level="OFF"/>
  <!-- It prints a stack trace at every retry of a broker that is down; BrokerLink says why, once. -->
  <logger name="io.vertx.mqtt" level="OFF"/>
  <!-- It warns at every retry of a relay whose token is refused; HubConnection says why, once. -->
  <logger name="io.vertx.core.http.impl.HttpClientConnection" level="ERROR"/>
  <!-- dbus-java logs every message under this class's name. -->
  <logger name="org.fallgate.gateway.sensor.ble.DescriptorReader" level="INFO"/>
  <root level="WARN"><appender-ref ref="stderr"/></root>
</configuration>
