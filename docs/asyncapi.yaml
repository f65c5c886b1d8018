asyncapi: 3.0.0
info:
  title: Aircheck's Kafka topics
  version: "1"
  description: >-
    Events only make things prompt. Any of them can come twice, and all but those of jobs can be lost.
    Ignore fields that you do not know, and events of another version.
defaultContentType: application/json

channels:
  segments:
    address: aircheck.segments
    description: A node has recorded or copied a segment. The key is CHANNEL/QUALITY.
    messages:
      SegmentStored:
        payload:
          type: object
          properties:
            version: {const: 1}
            node: {type: string}
            channel: {type: string}
            quality: {type: string}
            hour: {type: string, examples: [2026-01-01T12]}
            name: {type: string}
            path: {type: string, description: "In the archive, and under /segments/ on that node"}
            start: {type: string, format: date-time}
            duration: {type: number, description: In seconds}
            type: {enum: [full, suspect, partial]}
            hash: {type: string, description: SHA-256 in URL-safe base64}
            size: {type: integer, description: In bytes}

  chatBatches:
    address: aircheck.chat-batches
    description: A node has written, merged or copied a minute of chat. The key is the channel.
    messages:
      BatchStored:
        payload:
          type: object
          properties:
            version: {const: 1}
            node: {type: string}
            channel: {type: string}
            hour: {type: string}
            name: {type: string}
            path: {type: string}
            start: {type: string, format: date-time}
            hash: {type: string}
            size: {type: integer}

  cutJobs:
    address: aircheck.cut-jobs
    description: An event has changed state. The key is its id, and its changes first appear in order.
    messages:
      StateChanged:
        payload:
          type: object
          properties:
            version: {const: 1}
            message_id: {type: string, format: uuid, description: The same when a message comes again}
            id: {type: string, format: uuid}
            revision: {type: integer}
            time: {type: string, format: date-time}
            state:
              enum: &states [UNEDITED, EDITED, CLAIMED, FINALIZING, TRANSCODING, DONE, MODIFIED, null]
              description: Null for a deleted event
            previous_state: {enum: *states, description: Null for a new event}
            uploader: {type: [string, "null"]}
            upload_location: {type: [string, "null"]}
            visibility: {enum: [public, unlisted, private]}
            video_title: {type: [string, "null"]}
            video_link: {type: [string, "null"], description: Null unless the video is public}
            error: {type: [string, "null"]}

  renderChunks:
    address: aircheck.render-chunks
    description: A cutter offers a chunk of a render to the others, every 5 s until it is taken. The key is the render.
    messages:
      ChunkOffered:
        payload:
          type: object
          properties:
            version: {const: 1}
            node: {type: string}
            render: {type: string, format: uuid}
            chunk: {type: string}
            encoder: {type: string, description: "Its name, a slash and the version of the engine"}
            segments: {type: array, items: {type: string}, description: The footage that a worker must have}

operations:
  announceSegment: {action: send, channel: {$ref: "#/channels/segments"}}
  announceChatBatch: {action: send, channel: {$ref: "#/channels/chatBatches"}}
  announceState: {action: send, channel: {$ref: "#/channels/cutJobs"}}
  offerChunk: {action: send, channel: {$ref: "#/channels/renderChunks"}}
