/**:
  ros__parameters: {use_sim_time: true, link_timeout: 5.0}
/lab/judge:
  ros__parameters: {episodes: 1, node_timeout: 5.0}
/**/pursuer_driver:
  ros__parameters: {start_pose: [0.5, 0.5, 0.1]}
lab:
  evader_driver:
    ros__parameters: {start_pose: [4.5, 0.5, 3.0]}
