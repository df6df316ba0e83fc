#!/bin/sh
# Starts Mosquitto with a user for each file in /secrets. It wants its files to be its own, which mounted ones are not.
set -eu
umask 077
mkdir -p /etc/mosquitto
cp /source/mosquitto.conf /source/acl /etc/mosquitto/
for secret in /secrets/*; do
  password=$(cat "$secret")
  printf '%s:%s\n' "${secret##*/}" "$password"
done >/tmp/passwords
mosquitto_passwd -U /tmp/passwords
mv /tmp/passwords /etc/mosquitto/passwords
chown -R mosquitto:mosquitto /etc/mosquitto /var/lib/mosquitto
exec mosquitto -c /etc/mosquitto/mosquitto.conf
