using System.Buffers;
using System.Text.Json;
using Halftick.Node.Api;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Options;

namespace Halftick.Node.Gateways.Http;

/// <summary>Writes an <see cref="EventPage"/> a few events at a time. Nothing is sent until there are that many.</summary>
internal sealed class EventPageWriter : IDisposable
{
    private const int UsualWrite = 16 << 10;

    private readonly HttpContext http;
    private readonly JsonSerializerOptions options;
    private readonly ArrayBufferWriter<byte> unsent = new();
    private readonly Utf8JsonWriter json;

    public EventPageWriter(HttpContext http)
    {
        (this.http, options) = (http, http.RequestServices.GetRequiredService<IOptions<JsonOptions>>().Value.SerializerOptions);
        json = new Utf8JsonWriter(unsent, new JsonWriterOptions { Encoder = options.Encoder });
        json.WriteStartObject();
        json.WriteStartArray("events");
    }

    public int Count { get; private set; }

    public Task AddAsync(EventView shown)
    {
        JsonSerializer.Serialize(json, shown, options);
        Count++;
        return unsent.WrittenCount >= UsualWrite ? SendAsync() : Task.CompletedTask;
    }

    public Task EndAsync(long next, long last)
    {
        json.WriteEndArray();
        json.WriteNumber("next", next);
        json.WriteNumber("last", last);
        json.WriteEndObject();
        return SendAsync();
    }

    public void Dispose() => json.Dispose();

    private async Task SendAsync()
    {
        json.Flush();
        if (!http.Response.HasStarted)
            http.Response.ContentType = "application/json; charset=utf-8";
        await http.Response.Body.WriteAsync(unsent.WrittenMemory, http.RequestAborted);
        unsent.ResetWrittenCount();
    }
}
