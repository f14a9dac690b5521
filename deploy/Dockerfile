# From the root of the repository: docker build --file deploy/Dockerfile --tag halftick:0.2.0 .

FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY global.json .editorconfig Directory.Build.props Directory.Build.targets Directory.Packages.props ./
COPY src src
COPY examples/scenarios examples/scenarios
# ReadyToRun spares a new pod most of its compiling, which it would otherwise do while it takes symbols over.
RUN dotnet publish src/Node --configuration Release --use-current-runtime --no-self-contained --disable-build-servers \
    -p:PublishReadyToRun=true --output published

# A chiseled image has no shell and no package manager.
FROM mcr.microsoft.com/dotnet/aspnet:10.0-noble-chiseled
COPY --from=build /source/published /app
ENV PATH=/app:/usr/bin
# Profile-guided compiling gains a node a tenth in throughput, and costs it a slow first minute after each start.
ENV DOTNET_TieredPGO=0
# On PostgreSQL a node writes to no folder but /tmp, so the root file system can be read-only.
WORKDIR /tmp
USER 1654:1654
EXPOSE 8080 9878 9879 7000
ENTRYPOINT ["halftick"]
CMD ["--help"]
