# From the top of the checkout: docker build -f deploy/docker/Dockerfile -t ovend .

FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY .editorconfig global.json Directory.Build.props Directory.Packages.props ./
COPY config config
COPY src src
RUN dotnet publish src/Ovend -o /app && mkdir /data

# No shell and no root. The extra image has the time zones that Input:TimeZone needs.
FROM mcr.microsoft.com/dotnet/aspnet:10.0-noble-chiseled-extra
COPY --from=build /app /app
COPY --from=build --chown=$APP_UID:$APP_UID /data /data
ENV PATH=/app:$PATH OVEND_Storage__Path=/data/ovend.db DOTNET_EnableDiagnostics=0
USER $APP_UID
VOLUME /data

# Mount the settings as /config/appsettings.json, where every command finds them.
WORKDIR /config
ENTRYPOINT ["ovend"]
CMD ["run"]
