using System.Net;
using System.Net.Sockets;
using System.Text;

namespace PeakTrack.Cli.Link;

/// <summary>
/// Answers a browser's GET requests on the loopback address. HttpListener would listen on all addresses on Windows, or need an
/// administrator, and Kestrel would need a second runtime.
/// </summary>
internal sealed class PageServer : IDisposable
{
    /// <summary>The cookies of other programs on this host come with each request.</summary>
    private const int LongestHead = 1 << 16;

    private static readonly TimeSpan HeadPatience = TimeSpan.FromSeconds(10);
    private static readonly string[] OwnNames = ["127.0.0.1", "localhost", "[::1]"];

    private readonly TcpListener _listener;

    /// <param name="port">0 takes a free one.</param>
    public PageServer(int port)
    {
        _listener = new TcpListener(IPAddress.Loopback, port);
        try
        {
            _listener.Start();
        }
        catch (SocketException failure)
        {
            _listener.Dispose();
            throw new InputException(
                $"Cannot listen on port {port}: {failure.Message.TrimEnd('.')}. Leave out --port to get a free one.", failure);
        }
    }

    public string Address => $"http://{_listener.LocalEndpoint}/";

    /// <summary>Serves until it is cancelled.</summary>
    /// <param name="find">Gives the reply for a path with its query; null if there is none.</param>
    /// <param name="stop">Ends it with an exception.</param>
    public async Task Serve(Func<string, Reply?> find, CancellationToken stop)
    {
        // Browsers open connections in advance and leave them idle, so each has a task of its own.
        List<Task> tasks = [];
        Task<TcpClient> next = _listener.AcceptTcpClientAsync(stop).AsTask();
        while (true)
        {
            Task done = await Task.WhenAny([next, .. tasks]);
            if (tasks.Remove(done))
            {
                await done;
                continue;
            }

            TcpClient client = await next;
            tasks.Add(Task.Run(() => Answer(client, find, stop), stop));
            next = _listener.AcceptTcpClientAsync(stop).AsTask();
        }
    }

    public void Dispose() => _listener.Dispose();

    private static async Task Answer(TcpClient client, Func<string, Reply?> find, CancellationToken stop)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        patience.CancelAfter(HeadPatience);
        try
        {
            NetworkStream stream = client.GetStream();
            Reply reply = ReplyTo(await ReadHead(stream, patience.Token), find);
            byte[] body = Encoding.UTF8.GetBytes(reply.Body);
            string head = $"HTTP/1.1 {reply.Status}\r\nContent-Type: {reply.Type}; charset=utf-8\r\n"
                + $"Content-Length: {body.Length}\r\nAllow: GET\r\nCache-Control: no-store\r\n"
                + "X-Content-Type-Options: nosniff\r\nConnection: close\r\n\r\n";
            await stream.WriteAsync((byte[])[.. Encoding.ASCII.GetBytes(head), .. body], stop);
        }
        catch (Exception failure) when (failure is IOException or OperationCanceledException)
        {
            // The browser has gone, or never asked.
        }
        finally
        {
            client.Dispose();
        }
    }

    /// <summary>The lines before the first empty one; none if they are too long.</summary>
    private static async Task<string[]> ReadHead(NetworkStream stream, CancellationToken patience)
    {
        byte[] bytes = new byte[LongestHead];
        for (int length = 0; length < bytes.Length;)
        {
            length += await stream.ReadAtLeastAsync(bytes.AsMemory(length), 1, cancellationToken: patience);
            if (bytes.AsSpan(0, length).IndexOf("\r\n\r\n"u8) is >= 0 and var end)
            {
                return Encoding.Latin1.GetString(bytes, 0, end).Split("\r\n");
            }
        }

        return [];
    }

    private static Reply ReplyTo(string[] head, Func<string, Reply?> find)
    {
        if (head is not [var request, ..] || request.Split(' ') is not [var method, var target, _])
        {
            return Refusal("400 Bad Request", "This is no HTTP request.");
        }

        // A web site can have its own name lead here, and its scripts could then read the page. Any port will do, for tunnels.
        if (head.Where(line => line.StartsWith("Host:", StringComparison.OrdinalIgnoreCase)).ToArray() is not [var host]
            || !Uri.TryCreate($"http://{host["Host:".Length..].Trim()}/", UriKind.Absolute, out Uri? named)
            || !OwnNames.Contains(named.Host))
        {
            return Refusal("403 Forbidden", "This page is served only as 127.0.0.1 or localhost.");
        }

        return method == "GET"
            ? find(target) ?? Refusal("404 Not Found", "There is only the page at /.")
            : Refusal("405 Method Not Allowed", "This page can only be read.");
    }

    private static Reply Refusal(string status, string cause) => new("text/plain", $"{cause}\n") { Status = status };

    internal sealed record Reply(string Type, string Body)
    {
        public string Status { get; init; } = "200 OK";
    }
}
