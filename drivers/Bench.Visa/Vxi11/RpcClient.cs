namespace Bench.Visa;

/// <summary>Makes calls to one RPC program, one at a time.</summary>
sealed class RpcClient(TcpChannel channel, uint program, uint version) : IDisposable
{
    readonly XdrWriter writer = new();
    uint id;

    /// <summary>Whether a call was given up. The server is still at work on it, and would keep the next one waiting.</summary>
    public bool IsBusy { get; private set; }

    /// <summary>Starts a call. The caller adds its arguments, and then awaits <see cref="CallAsync"/>.</summary>
    public XdrWriter Begin(uint procedure) => writer.BeginCall(++id, program, version, procedure);

    /// <summary>The results, valid until the next call.</summary>
    public async ValueTask<XdrReader> CallAsync(Deadline deadline, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        try
        {
            await channel.SendAsync(writer.Finish(), deadline, ct);
            return Rpc.DecodeReply(await Rpc.ReceiveAsync(channel, deadline, ct), id);
        }
        catch (Exception e) when (e is OperationCanceledException or TransportException { Fault: TransportFault.Timeout })
        {
            IsBusy = true;
            throw;
        }
        catch (TransportException)
        {
            Dispose();
            throw;
        }
    }

    public void Dispose() => channel.Dispose();
}
