using System.Runtime.CompilerServices;
using Microsoft.Azure.WebJobs;
using Microsoft.Azure.WebJobs.Extensions.DurableTask;

#pragma warning disable DF0203 // The analyzer knows only in-process clients; isolated workers are given this string.

namespace Understudy.LocalHost.Triggers;

/// <summary>
/// A WebJobs function that hands out what a worker's [DurableClient] binding gets. The host calls only public ones.
/// </summary>
public static class DurableClientBinding
{
    /// <summary>
    /// Puts the binding, a JSON document with the address of the Durable extension's gRPC endpoint, into the box.
    /// </summary>
    [NoAutomaticTrigger]
    [FunctionName(nameof(ReadDurableClientBinding))]
    public static void ReadDurableClientBinding([DurableClient] string binding, StrongBox<string> box) =>
        box.Value = binding;
}
