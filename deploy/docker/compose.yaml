# The daemon and Mosquitto. First make the passwords and the page's token under secrets/; docs/install.md has the commands.
name: ovend

services:
  mosquitto:
    image: eclipse-mosquitto:2
    restart: unless-stopped
    entrypoint: ["sh", "/start.sh"]
    ports: ["1883:1883"]
    volumes:
      - ./start-mosquitto.sh:/start.sh:ro
      - ../../config/mosquitto:/source:ro
      - ./secrets/mqtt:/secrets:ro
      - broker:/var/lib/mosquitto

  ovend:
    build:
      context: ../..
      dockerfile: deploy/docker/Dockerfile
    restart: unless-stopped
    depends_on: [mosquitto]
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    tmpfs: [/tmp]
    environment:
      OVEND_Mqtt__Host: mosquitto
      OVEND_Mqtt__Username: ovend
      OVEND_Mqtt__PasswordFile: /run/secrets/password
      OVEND_Web__Url: http://0.0.0.0:8080
      OVEND_Web__TokenFile: /run/secrets/token
    secrets: [password, token]
    # The page has no TLS, so it is for this machine alone.
    ports: ["127.0.0.1:8080:8080"]
    volumes:
      - ../../appsettings.json:/config/appsettings.json:ro
      - data:/data

secrets:
  password:
    file: ./secrets/mqtt/ovend
  token:
    file: ./secrets/web-token

volumes:
  broker:
  data:
